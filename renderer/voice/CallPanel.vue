<script setup lang="ts">
import { ChevronDown, ChevronUp } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import ChannelEmblem from '../channels/ChannelEmblem.vue'
import PersonAvatar from '../people/PersonAvatar.vue'
import { useNavigation } from '../shell/navigation'
import { attempt } from '../ui/toasts'
import UiIconButton from '../ui/UiIconButton.vue'
import CallClock from './CallClock.vue'
import CallControls from './CallControls.vue'
import CallPrivacy from './CallPrivacy.vue'
import CallQuality from './CallQuality.vue'
import { useOngoing, type Ongoing } from './ongoing'
import { useSound } from './sound/sound'
import { t } from './words'

/** As a bar above a conversation, it folds to one line. */
const { bar } = defineProps<{ bar?: boolean }>()

const unfolded = ref(false)
const brief = computed(() => bar && !unfolded.value)
const ongoing = useOngoing()
const sound = useSound()
const navigation = useNavigation()
const call = computed(() => ongoing.now)

function describe({ stage, ringingIds }: Ongoing): string {
  if (stage === 'outgoing') return ringingIds.length ? t('calling') : t('waiting')
  return t(stage === 'live' ? 'connected' : stage)
}

function open({ account, channel, partnerId }: Ongoing): void {
  if (partnerId) attempt(navigation.openDirect(account.id, partnerId))
  else if (channel && account.memberships[channel.id]) navigation.open(account.id, channel.id)
  else navigation.openServer(account.id)
}
</script>

<template>
  <section
    v-if="call"
    class="panel arriving"
    :class="{ bar, brief }"
    :aria-label="t('call')"
    :data-state="call.stage"
  >
    <div class="top">
      <button class="party" :title="t('open_conversation')" @click="open(call)">
        <PersonAvatar
          v-if="call.partnerId"
          :account="call.account"
          :user-id="call.partnerId"
          :size="32"
        />
        <ChannelEmblem
          v-else-if="call.channel"
          :account="call.account"
          :channel="call.channel"
          :size="32"
        />
        <span class="about">
          <strong class="truncate"
            ><bdi>{{ call.title }}</bdi></strong
          >
          <CallClock v-if="call.stage === 'live' && call.since" class="stage" :since="call.since" />
          <span v-else class="stage">{{ describe(call) }}</span>
        </span>
      </button>
      <CallQuality
        v-if="call.stage === 'live' && !brief"
        :connections="call.connections"
        :forwarded="!call.linked"
      />
      <UiIconButton
        v-if="bar"
        :icon="brief ? ChevronDown : ChevronUp"
        :label="t('all_controls')"
        :aria-expanded="unfolded"
        @click="unfolded = !unfolded"
      />
    </div>
    <CallPrivacy :call :brief />
    <p v-if="sound.microphoneLost" class="notice lost" role="alert">
      {{ t('microphone_unplugged') }}
    </p>
    <p v-if="call.notice" class="notice" role="alert">{{ call.notice }}</p>
    <CallControls
      class="controls"
      :pictures="call.linked"
      :listening="call.listening"
      :brief
      @hang-up="call.hangUp()"
    />
  </section>
</template>

<style scoped>
.panel {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 8px;
  margin: 8px;
  padding: 8px;
  border-radius: var(--radius-lg);
  background: var(--accent-soft);
}
.top {
  display: flex;
  flex: 1 1 160px;
  align-items: center;
  min-inline-size: 0;
}
.party {
  display: flex;
  flex: 1;
  align-items: center;
  gap: 8px;
  min-inline-size: 0;
  border-radius: var(--radius);
  line-height: 1.3;
}
.about {
  display: grid;
}
.stage {
  color: var(--accent);
  font-size: var(--text-sm);
  font-variant-numeric: tabular-nums;
}
[data-state='reconnecting'] .stage {
  color: var(--warning);
}
.top :deep(.grade-good) {
  color: var(--accent);
}
.top :deep(.grade-fair) {
  color: var(--warning);
}
.top :deep(.grade-poor) {
  color: var(--danger);
}
.notice {
  flex-basis: 100%;
  color: var(--warning);
  font-size: var(--text-sm);
}
.lost {
  color: var(--danger);
}
.controls {
  flex: 1 1 180px;
}
.bar {
  gap: 4px;
  margin: 0;
  padding: 4px 8px;
  border-radius: 0;
}
.bar:not(.brief) {
  padding-block-end: 8px;
}
.bar .top {
  flex-basis: 100%;
}
.brief .top {
  flex-basis: 0;
}
.brief .controls {
  flex: 0 0 auto;
}
.brief .controls > :deep(button) {
  min-inline-size: var(--control);
}
.brief .notice,
.brief .privacy {
  order: 1;
}
</style>
