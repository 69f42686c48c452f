export const title = "News";
