export const directoryMethods = {}
