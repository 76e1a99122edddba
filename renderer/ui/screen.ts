import { useMediaQuery } from '@vueuse/core'

/** Room for one pane only, as on a phone. */
export const narrow = useMediaQuery('(max-width: 679px)')

/** Worked by a finger: nothing hovers, and a field that takes the focus raises a keyboard. */
export const touch = useMediaQuery('(pointer: coarse)')

/** Room for the side panel beside the timeline, without crowding it. */
export const roomy = useMediaQuery('(min-width: 1040px)')

/** So low that whatever stands above the timeline leaves little of it. */
export const low = useMediaQuery('(max-height: 639px)')
