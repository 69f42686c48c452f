import { format } from "@example/money";

export const label = `Tea: ${format(350)}`;
