<script setup lang="ts">
import { ArrowRight, House, Link } from 'lucide-vue-next'
import { computed } from 'vue'
import { useApp } from '../bridge/app'
import { restore } from '../hosting/backups'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiEmblem from '../ui/UiEmblem.vue'
import { useJoining } from './joining'
import StepFrame from './StepFrame.vue'
import { t } from './words'

const app = useApp()
const joining = useJoining()

const ways = computed(() => [
  {
    title: t('host'),
    text: app.view?.hosting.exists ? t('host_again') : t('host_anew'),
    icon: House,
    take: (): void => joining.host(),
  },
  {
    title: t('join'),
    text: t('join_text'),
    icon: Link,
    take: (): void => joining.askForLink(),
  },
])
</script>

<template>
  <StepFrame :title="app.accounts.length ? t('add_server') : t('come_in')" :lead="t('choose_lead')">
    <button
      v-for="{ title, text, icon, take } in ways"
      :key="title"
      class="way"
      :aria-label="title"
      :aria-description="text"
      @click="take"
    >
      <UiEmblem :icon :size="44" />
      <span class="words"
        ><strong>{{ title }}</strong
        ><span class="fine">{{ text }}</span></span
      >
      <ArrowRight :size="17" class="muted" aria-hidden="true" />
    </button>
    <UiButton kind="link" @click="attempt(restore())">{{ t('restore') }}</UiButton>
  </StepFrame>
</template>

<style scoped>
.way {
  display: flex;
  align-items: center;
  gap: 14px;
  padding: 16px;
  border: 1px solid var(--line);
  border-radius: var(--radius-lg);
  background: var(--raised);
  box-shadow: var(--shadow-sm);
  transition: border-color var(--quick);
}
.way:hover {
  border-color: var(--accent);
}
.words {
  display: grid;
  flex: 1;
  gap: 2px;
}
strong {
  font-size: var(--text-message);
}
</style>
