export const databaseLimits = {}
