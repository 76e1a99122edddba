<script setup lang="ts">
import { watchEffect } from 'vue'
import { useApp } from '../bridge/app'
import WelcomeScreen from '../join/WelcomeScreen.vue'
import { useAction } from '../ui/action'
import { layers } from '../ui/layers'
import ToastStack from '../ui/ToastStack.vue'
import UiLoading from '../ui/UiLoading.vue'
import { clock } from '../ui/wording'
import CallSounds from '../voice/CallSounds.vue'
import IncomingCall from '../voice/IncomingCall.vue'
import { useIntents } from './intents'
import { useNavigation } from './navigation'
import OpenDialogs from './OpenDialogs.vue'
import ServerScreen from './ServerScreen.vue'
import { useViewing } from './viewing'
import { t } from './words'

const app = useApp()
const navigation = useNavigation()
useIntents()
useViewing()
watchEffect(() => (clock.value = navigation.account?.me.settings.clock ?? 'auto'))

const loading = useAction(app.load)
void loading.run()
</script>

<template>
  <template v-if="app.view">
    <ServerScreen v-if="navigation.account" :account="navigation.account" />
    <WelcomeScreen v-else />
    <OpenDialogs :view="app.view" />
  </template>
  <main v-else class="opening"><UiLoading :action="loading" :label="t('opening')" /></main>

  <CallSounds />
  <!-- Only the topmost dialog takes clicks and keys, so whatever floats above all must be in it. -->
  <Teleport :to="layers.at(-1) ?? 'body'">
    <div class="floating"><ToastStack /><IncomingCall class="incoming" /></div>
  </Teleport>
</template>

<style scoped>
.opening {
  display: grid;
  place-content: center;
  block-size: 100%;
}
.floating {
  position: fixed;
  z-index: 10;
  inset-block-start: 6px;
  inset-inline: 16px;
  display: grid;
  grid-template: minmax(var(--bar-height), auto) / minmax(0, 1fr);
  gap: 6px;
  pointer-events: none;
}
.incoming {
  justify-self: end;
  inline-size: min(340px, 100%);
}
</style>
