<script setup lang="ts">
import { Settings } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import { describePresence, presenceOf, shownName } from '../people/directory'
import PersonAvatar from '../people/PersonAvatar.vue'
import { showDialog } from '../shell/dialogs'
import UiIconButton from '../ui/UiIconButton.vue'
import UiPopover from '../ui/UiPopover.vue'
import StatusPicker from './StatusPicker.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const open = ref(false)
const state = computed(() => {
  const { status, me } = account
  if (status.state !== 'online') return t(status.state)
  const presence = presenceOf(account, me.id) ?? 'online'
  // Do not disturb is easily forgotten, so a status never hides it.
  return (presence !== 'dnd' && me.status_text) || describePresence(presence)
})
</script>

<template>
  <section class="strip" :aria-label="t('you')">
    <UiPopover v-model:open="open" :label="t('yourStatus')" side="top">
      <template #trigger>
        <button class="me">
          <span class="unseen">{{ t('yourStatus') }}</span>
          <PersonAvatar :account :user-id="account.me.id" show-presence />
          <span class="words">
            <strong class="truncate"
              ><bdi>{{ shownName(account.me) }}</bdi></strong
            >
            <span class="fine truncate"
              ><bdi>{{ state }}</bdi></span
            >
          </span>
        </button>
      </template>
      <StatusPicker :account @done="open = false" />
    </UiPopover>
    <UiIconButton :icon="Settings" :label="t('settings')" @click="showDialog('settings')" />
  </section>
</template>

<style scoped>
.strip {
  --behind: var(--sidebar);
  display: flex;
  align-items: center;
  gap: 4px;
  padding: 6px 8px;
  border-block-start: 1px solid var(--line);
  line-height: 1.3;
}
.me {
  display: flex;
  flex: 1;
  align-items: center;
  gap: 12px;
  min-inline-size: 0;
  padding: 5px 6px;
  border-radius: var(--radius);
  outline-offset: -2px;
}
.me:hover,
.me[aria-expanded='true'] {
  background: var(--hover);
}
.words {
  display: grid;
}
</style>
