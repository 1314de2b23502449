export const LOCATOR_COMPONENTS = {};
