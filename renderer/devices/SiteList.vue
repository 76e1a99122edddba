<script setup lang="ts">
import type { AccountView } from '../../client/bridge'
import type { Site } from '../../protocol/addressed'
import { request } from '../bridge/commands'
import { fullName } from '../owner/names'
import { allowed, isBelow } from '../people/roles'
import { askFirst } from '../ui/confirm'
import UiButton from '../ui/UiButton.vue'
import UiPresence from '../ui/UiPresence.vue'
import UiRow from '../ui/UiRow.vue'
import { SITE_EXAMPLE } from './examples'
import FirstSteps from './FirstSteps.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView; sites: Site[] }>()
const emit = defineEmits<{ released: [] }>()

function detailOf({ owner_id, sockets, pending }: Site): string {
  return [
    t('owned_by', { name: fullName(account, owner_id) }),
    sockets ? t('connected', { count: sockets }) : t('not_connected'),
    ...(pending ? [t('waiting', { count: pending })] : []),
  ].join(' · ')
}

function mayRelease({ owner_id }: Site): boolean {
  if (owner_id === account.me.id) return true
  const owner = account.users[owner_id]
  return allowed(account, 'manage_bots') && (!owner || isBelow(account, owner))
}

function release(site: string): void {
  askFirst({
    title: t('release_title', { site }),
    text: t('release_warning'),
    verb: t('release'),
    work: async () => {
      await request(account.id, 'site.release', { site })
      emit('released')
    },
  })
}
</script>

<template>
  <ul v-if="sites.length" :aria-label="t('sites')">
    <li v-for="site in sites" :key="site.name" class="site">
      <UiRow :title="site.name" :detail="detailOf(site)">
        <template #lead><UiPresence :presence="site.sockets ? 'online' : 'offline'" /></template>
        <UiButton
          v-if="mayRelease(site)"
          small
          :aria-label="t('release_site', { site: site.name })"
          @click="release(site.name)"
          >{{ t('release') }}</UiButton
        >
      </UiRow>
      <ul
        v-if="site.components.length"
        class="cluster components"
        :aria-label="t('components', { site: site.name })"
      >
        <li v-for="name in site.components" :key="name" class="code">
          <bdi>{{ name === '*' ? t('any_component') : name }}</bdi>
        </li>
      </ul>
    </li>
  </ul>
  <FirstSteps v-else :title="t('no_sites')" :text="t('no_sites_hint')" :example="SITE_EXAMPLE" />
</template>

<style scoped>
.site {
  padding-block: 9px;
}
.site + .site {
  border-block-start: 1px solid var(--line);
}
.components {
  gap: 4px;
  margin-block-start: 6px;
  margin-inline-start: 22px;
}
.components > li {
  padding: 1px 7px;
  border-radius: var(--radius-sm);
  background: var(--sidebar);
}
</style>
