export const botHandlers = []
