<script setup lang="ts">
import { Mic, MicOff, PhoneOff } from 'lucide-vue-next'
import PersonAvatar from '../people/PersonAvatar.vue'
import { useNavigation } from '../shell/navigation'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import { useCall } from './call'
import CallClock from './CallClock.vue'
import { t } from './words'

const call = useCall()
const navigation = useNavigation()
const { phone } = call
const { state } = phone
</script>

<template>
  <section
    v-if="call.party && call.stage !== 'incoming'"
    class="panel arriving"
    :aria-label="t('call')"
    :data-state="call.stage"
  >
    <button
      class="party"
      :title="t('open_conversation')"
      @click="attempt(navigation.openDirect(call.party.account.id, call.party.id))"
    >
      <PersonAvatar :account="call.party.account" :user-id="call.party.id" :size="34" />
      <strong class="truncate"
        ><bdi>{{ call.party.name }}</bdi></strong
      >
      <CallClock
        v-if="state.live && state.call?.state === 'connected'"
        class="stage"
        :since="state.call.since"
      />
      <span v-else class="stage">{{
        call.stage === 'outgoing' ? t('calling') : t('connecting')
      }}</span>
    </button>
    <p v-if="state.microphoneLost" class="lost" role="alert">
      {{ t('microphone_unplugged') }}
    </p>
    <div class="controls">
      <UiButton
        small
        :class="{ silenced: state.muted }"
        :icon="state.muted ? MicOff : Mic"
        @click="phone.toggleMute()"
        >{{ state.muted ? t('unmute') : t('mute') }}</UiButton
      >
      <UiButton small kind="danger" :icon="PhoneOff" @click="phone.hangUp()">{{
        t('hang_up')
      }}</UiButton>
    </div>
  </section>
</template>

<style scoped>
.panel {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 10px;
  margin: 8px;
  padding: 10px;
  border-radius: var(--radius-lg);
  background: var(--accent-soft);
}
.party {
  display: grid;
  flex: 1 1 120px;
  grid-template-columns: auto minmax(0, 1fr);
  align-items: center;
  column-gap: 10px;
  border-radius: var(--radius);
  line-height: 1.3;
}
.party > :first-child {
  grid-row: span 2;
}
.stage {
  color: var(--accent);
  font-size: var(--text-sm);
  font-variant-numeric: tabular-nums;
}
.lost {
  color: var(--danger);
  font-size: var(--text-sm);
}
.controls {
  display: flex;
  flex: 1 1 170px;
  gap: 6px;
}
.controls > button {
  flex: auto;
  gap: 5px;
  padding-inline: 4px;
}
.controls > .silenced,
.controls > .silenced:enabled:hover {
  border-color: transparent;
  background: var(--amber);
  color: var(--on-amber);
}
</style>
