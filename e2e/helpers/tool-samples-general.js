export const GENERAL_SAMPLES = {};
