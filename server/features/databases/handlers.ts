export const databaseHandlers = []
