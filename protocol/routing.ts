export const routingMethods = {}

export const routingEvents = {}
