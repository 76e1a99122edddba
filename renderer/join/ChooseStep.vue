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
  <StepFrame v-if="joining.inBrowser" :title="t('come_in')" :lead="t('browser_lead')">
    <UiButton kind="primary" @click="joining.openOwnServer()">{{ t('continue') }}</UiButton>
    <UiButton kind="link" @click="joining.askForLink()">{{ t('paste_link') }}</UiButton>
  </StepFrame>
  <StepFrame
    v-else
    :title="app.accounts.length ? t('add_server') : t('come_in')"
    :lead="t('choose_lead')"
  >
    <div v-for="{ title, text, icon, take } in ways" :key="title" class="way">
      <UiEmblem :icon :size="44" />
      <div class="words">
        <button :aria-description="text" @click="take">{{ title }}</button>
        <p class="fine">{{ text }}</p>
      </div>
      <ArrowRight :size="17" class="muted" aria-hidden="true" />
    </div>
    <UiButton kind="link" @click="attempt(restore())">{{ t('restore') }}</UiButton>
  </StepFrame>
</template>

<style scoped>
.way {
  position: relative;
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
/* The button holds only its name, and reaches over the whole card. */
.words button {
  outline: none;
  font-size: var(--text-message);
  font-weight: 600;
}
.words button::after {
  content: '';
  position: absolute;
  z-index: 1;
  inset: 0;
  border-radius: var(--radius-lg);
}
.words button:focus-visible::after {
  outline: 2px solid var(--accent);
  outline-offset: 2px;
}
[dir='rtl'] .way > svg {
  scale: -1 1;
}
</style>
