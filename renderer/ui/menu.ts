import type { Component } from 'vue'

export interface MenuItem {
  label: string
  icon?: Component
  /** Makes it one of a set of choices, of which one holds. */
  checked?: boolean
  /** Begins a new part of the menu, under this caption if it is not empty. */
  section?: string
  choose: () => void
}

/** Its items take the place of the menu's own. */
export interface Submenu extends Omit<MenuItem, 'choose'> {
  items: MenuItem[]
}
