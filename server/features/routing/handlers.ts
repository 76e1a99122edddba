export const routingHandlers = []
