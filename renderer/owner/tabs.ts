import {
  Bot,
  Cable,
  Flag,
  HardDrive,
  Hash,
  KeyRound,
  Mail,
  Megaphone,
  Radar,
  RadioTower,
  ScrollText,
  Shield,
  SlidersHorizontal,
  SquareTerminal,
  Ticket,
  Users,
  Webhook,
} from 'lucide-vue-next'
import type { Component } from 'vue'
import type { AccountState } from '../../client/state'
import AnnouncementSettings from '../announcements/AnnouncementSettings.vue'
import BotSettings from '../bots/BotSettings.vue'
import WebhookSettings from '../bots/WebhookSettings.vue'
import ArrangeChannels from '../channels/ArrangeChannels.vue'
import DeviceTraffic from '../devices/DeviceTraffic.vue'
import DirectorySettings from '../finding/DirectorySettings.vue'
import GatewaySettings from '../gateways/GatewaySettings.vue'
import InviteList from '../invites/InviteList.vue'
import RoleSettings from '../roles/RoleSettings.vue'
import { knowsRoles } from '../roles/standing'
import TerminalSettings from '../terminal/TerminalSettings.vue'
import WaysInSettings from '../ways-in/WaysInSettings.vue'
import { mayOpen, type TabName } from './access'
import AuditLog from './AuditLog.vue'
import MailSettings from './MailSettings.vue'
import MemberSettings from './MemberSettings.vue'
import NeedsUpdate from './NeedsUpdate.vue'
import ReportList from './ReportList.vue'
import ServerOverview from './ServerOverview.vue'
import StorageSettings from './StorageSettings.vue'
import { t } from './words'

export interface Tab {
  name: TabName
  label: string
  icon: Component
  /** Takes `account`. */
  page: Component
  count: number
}

export interface TabGroup {
  label: string
  tabs: Tab[]
}

const GROUPS = {
  group_server: [
    ['overview', SlidersHorizontal, ServerOverview],
    ['channels', Hash, ArrangeChannels],
    ['announcements', Megaphone, AnnouncementSettings],
    ['storage', HardDrive, StorageSettings],
  ],
  group_people: [
    ['members', Users, MemberSettings],
    ['roles', Shield, RoleSettings],
    ['reports', Flag, ReportList],
    ['audit', ScrollText, AuditLog],
  ],
  group_joining: [
    ['invites', Ticket, InviteList],
    ['ways_in', KeyRound, WaysInSettings],
    ['directory', Radar, DirectorySettings],
    ['mail', Mail, MailSettings],
  ],
  group_programs: [
    ['bots', Bot, BotSettings],
    ['webhooks', Webhook, WebhookSettings],
    ['devices', RadioTower, DeviceTraffic],
    ['terminals', SquareTerminal, TerminalSettings],
    ['gateways', Cable, GatewaySettings],
  ],
} as Record<
  `group_${'server' | 'people' | 'joining' | 'programs'}`,
  [TabName, Component, Component][]
>

const OF_AN_OLDER_SERVER: TabName[] = ['overview', 'members', 'invites', 'mail']

export function tabsFor(account: AccountState): TabGroup[] {
  const toTab = ([name, icon, page]: [TabName, Component, Component]): Tab => ({
    name,
    icon,
    label: t(name),
    page:
      !knowsRoles(account) && !OF_AN_OLDER_SERVER.includes(name)
        ? (NeedsUpdate as Component)
        : page,
    count: name === 'reports' ? account.open_reports : 0,
  })
  return (Object.keys(GROUPS) as (keyof typeof GROUPS)[])
    .map((group) => ({
      label: t(group),
      tabs: GROUPS[group].filter(([name]) => mayOpen(account, name)).map(toTab),
    }))
    .filter(({ tabs }) => tabs.length > 0)
}
