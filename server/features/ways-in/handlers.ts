export const waysInHandlers = []
