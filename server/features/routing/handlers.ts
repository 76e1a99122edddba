import { addressHandlers } from './address-handlers'
import { siteHandlers } from './site-handlers'
import { topicHandlers } from './topic-handlers'
import { trafficHandlers } from './traffic-handlers'

export const routingHandlers = [
  ...topicHandlers,
  ...addressHandlers,
  ...siteHandlers,
  ...trafficHandlers,
]
