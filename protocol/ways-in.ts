export const waysInMethods = {}
