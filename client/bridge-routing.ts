export const routingPageMethods = [
  'traffic.overview',
  'traffic.watch',
  'traffic.unwatch',
  'site.release',
] as const
