export const PROJECT_SAMPLES = {};
