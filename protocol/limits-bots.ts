export const botLimits = {}
