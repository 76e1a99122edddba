import { shallowReactive } from 'vue'

/** The open dialogs, topmost last. All that lies outside the topmost is inert. */
export const layers = shallowReactive<HTMLElement[]>([])
