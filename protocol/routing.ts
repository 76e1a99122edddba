import { addressedEvents, addressedMethods } from './addressed'
import { topicEvents, topicMethods } from './topics'
import { trafficEvents, trafficMethods } from './traffic'

export const routingMethods = { ...topicMethods, ...addressedMethods, ...trafficMethods }

export const routingEvents = { ...topicEvents, ...addressedEvents, ...trafficEvents }
