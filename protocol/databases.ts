export const databaseMethods = {}

export const databaseEvents = {}
