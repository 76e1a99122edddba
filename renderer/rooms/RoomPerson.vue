<script setup lang="ts">
import { HeadphoneOff, Mic, MicOff, ShieldBan, Unplug } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { Participant } from '../../protocol/voice'
import { request } from '../bridge/commands'
import CardActions from '../people/CardActions.vue'
import { nameOf } from '../people/directory'
import PersonAvatar from '../people/PersonAvatar.vue'
import { allowed, isBelow } from '../people/roles'
import RoleBadge from '../roles/RoleBadge.vue'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiPopover from '../ui/UiPopover.vue'
import SpeakingRing from '../voice/sound/SpeakingRing.vue'
import VolumeSlider from '../voice/sound/VolumeSlider.vue'
import { t } from './words'

const { account, channel, person } = defineProps<{
  account: AccountView
  channel: Channel
  person: Participant
  /** Whether this device is in the same room, and so knows who speaks. */
  here: boolean
}>()

const name = computed(() => nameOf(account, person.user_id, channel))
const own = computed(() => person.user_id === account.me.id)
const marks = computed(() =>
  [
    { on: person.silenced, icon: ShieldBan, label: t('silenced'), imposed: true },
    { on: person.external, icon: Unplug, label: t('external') },
    { on: person.muted, icon: MicOff, label: t('muted') },
    { on: person.deafened, icon: HeadphoneOff, label: t('deafened') },
  ].filter(({ on }) => on),
)
const open = ref(false)
const user = computed(() => account.users[person.user_id])
const maySilence = computed(
  () =>
    user.value &&
    isBelow(account, user.value, channel) &&
    allowed(account, 'manage_people', channel),
)

function toggleSilence(): void {
  const { user_id, silenced } = person
  attempt(request(account.id, 'voice.silence', { channel_id: channel.id, user_id, on: !silenced }))
}
</script>

<template>
  <li>
    <UiPopover v-model:open="open" :label="name" side="right" flush>
      <template #trigger>
        <button
          class="person"
          :aria-label="name"
          :aria-description="marks.map(({ label }) => label).join(', ')"
        >
          <SpeakingRing
            v-if="here && !person.silenced && !person.external"
            :account
            :user-id="person.user_id"
          >
            <PersonAvatar :account :user-id="person.user_id" :size="20" />
          </SpeakingRing>
          <PersonAvatar v-else :account :user-id="person.user_id" :size="20" />
          <span class="truncate"
            ><bdi>{{ name }}</bdi></span
          >
          <span
            v-for="{ icon, label, imposed } in marks"
            :key="label"
            class="mark"
            :class="{ imposed }"
            :title="label"
          >
            <component :is="icon" :size="14" aria-hidden="true" />
          </span>
        </button>
      </template>
      <div class="choices">
        <div class="who">
          <strong class="truncate"
            ><bdi>{{ name }}</bdi></strong
          >
          <RoleBadge v-if="user" :account :user />
        </div>
        <p v-if="person.silenced" class="fine">{{ t('silenced') }}</p>
        <p v-if="own" class="fine">{{ t('yourself') }}</p>
        <p v-else-if="person.external" class="fine">{{ t('externalNote') }}</p>
        <VolumeSlider v-else :account :user-id="person.user_id" />
        <UiButton
          v-if="maySilence"
          small
          :icon="person.silenced ? Mic : ShieldBan"
          @click="toggleSilence"
          >{{ t(person.silenced ? 'unsilence' : 'silence') }}</UiButton
        >
      </div>
      <CardActions v-if="user" :account :user :channel @chosen="open = false" />
    </UiPopover>
  </li>
</template>

<style scoped>
.person {
  display: flex;
  align-items: center;
  gap: 8px;
  inline-size: 100%;
  block-size: calc(var(--target) - 3px);
  padding-inline: 38px 9px;
  border-radius: var(--radius);
  outline-offset: -2px;
  color: var(--muted);
  font-size: var(--text-sm);
}
.person:hover,
.person[aria-expanded='true'] {
  background: var(--hover);
  color: var(--text);
}
.person .truncate {
  flex: 1;
}
.mark {
  display: flex;
}
.imposed {
  color: var(--danger);
}
.choices {
  display: flex;
  flex-direction: column;
  gap: 10px;
  inline-size: 240px;
  min-inline-size: 100%;
  padding: 12px 16px;
}
.who {
  display: flex;
  align-items: center;
  gap: 8px;
}
</style>
