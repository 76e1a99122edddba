export type RoutingTables = Record<never, never>
