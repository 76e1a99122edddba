<script setup lang="ts">
import { Phone, PhoneOff } from 'lucide-vue-next'
import PersonAvatar from '../people/PersonAvatar.vue'
import UiButton from '../ui/UiButton.vue'
import { useCall } from './call'
import { t } from './words'

const call = useCall()
const { phone } = call
</script>

<template>
  <!-- It does not take the focus: a key meant for the composer must not answer a call. -->
  <section
    v-if="call.stage === 'incoming' && call.party"
    class="card arriving"
    :aria-label="t('incoming')"
  >
    <div class="caller" role="alert">
      <PersonAvatar
        class="ringing"
        :account="call.party.account"
        :user-id="call.party.id"
        :size="46"
      />
      <div>
        <p class="name truncate">
          <bdi>{{ call.party.name }}</bdi>
        </p>
        <p class="fine truncate">
          {{ t('calling_you', { server: call.party.account.server.name }) }}
        </p>
      </div>
    </div>
    <div class="answers">
      <UiButton kind="danger" :icon="PhoneOff" @click="phone.hangUp()">{{ t('decline') }}</UiButton>
      <UiButton kind="primary" :icon="Phone" :busy="phone.engaged" @click="phone.accept()">{{
        t('accept')
      }}</UiButton>
    </div>
  </section>
</template>

<style scoped>
.card {
  display: flex;
  flex-direction: column;
  gap: 16px;
  min-inline-size: 0;
  padding: 18px;
  border: 1px solid var(--amber);
  border-radius: var(--radius-lg);
  background: var(--raised);
  box-shadow: var(--shadow);
  pointer-events: auto;
}
.caller {
  display: grid;
  grid-template-columns: auto minmax(0, 1fr);
  align-items: center;
  gap: 14px;
}
.name {
  font-size: var(--text-lg);
  font-weight: 620;
}
.answers {
  display: grid;
  grid-template-columns: 1fr 1fr;
  gap: 8px;
}
.ringing {
  animation: ring 1.4s ease-out infinite;
}
@keyframes ring {
  from {
    box-shadow: 0 0 0 0 var(--amber);
  }
  to {
    box-shadow: 0 0 0 10px transparent;
  }
}
</style>
