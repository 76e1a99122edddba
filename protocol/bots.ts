export const botMethods = {}

export const botEvents = {}
