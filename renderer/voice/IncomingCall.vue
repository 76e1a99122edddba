<script setup lang="ts">
import { Phone, PhoneOff } from 'lucide-vue-next'
import { computed } from 'vue'
import ChannelEmblem from '../channels/ChannelEmblem.vue'
import { nameOf } from '../people/directory'
import PersonAvatar from '../people/PersonAvatar.vue'
import UiButton from '../ui/UiButton.vue'
import { useRinging } from './ringing'
import { t } from './words'

const ringing = useRinging()
const ring = computed(() => ringing.ring)
const name = computed(
  () => ring.value && nameOf(ring.value.account, ring.value.callerId, ring.value.group),
)
</script>

<template>
  <!-- It does not take the focus: a key meant for the composer must not answer a call. -->
  <section v-if="ring && name" class="card arriving" :aria-label="t('incoming')">
    <div class="caller" role="alert">
      <ChannelEmblem
        v-if="ring.group"
        class="ringing"
        :account="ring.account"
        :channel="ring.group"
        :size="46"
      />
      <PersonAvatar
        v-else
        class="ringing"
        :account="ring.account"
        :user-id="ring.callerId"
        :size="46"
      />
      <div>
        <p class="name truncate">
          <bdi>{{ ring.group?.name ?? name }}</bdi>
        </p>
        <p class="fine truncate">
          {{
            t(ring.group ? 'calling_group' : 'calling_you', {
              name,
              server: ring.account.server.name,
            })
          }}
        </p>
      </div>
    </div>
    <div class="answers">
      <UiButton kind="danger" :icon="PhoneOff" @click="ring.decline()">{{ t('decline') }}</UiButton>
      <UiButton kind="primary" :icon="Phone" :busy="ring.answering" @click="ring.accept()">{{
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
