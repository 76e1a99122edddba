export const oversightHandlers = []
