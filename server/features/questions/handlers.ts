export const questionHandlers = []
