export const accountHandlers = []
