export const roleHandlers = []
