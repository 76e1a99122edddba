export const categoryHandlers = []
