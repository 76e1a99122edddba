export const routingLimits = {}
