<script setup lang="ts">
import { Copy } from 'lucide-vue-next'
import { computed, reactive, ref, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { HostingView } from '../../client/bridge-hosting'
import { rankOf } from '../../protocol/text/permissions'
import { describeReach } from '../hosting/reach'
import RouterSwitch from '../hosting/RouterSwitch.vue'
import { closeDialog, showDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import { useAction } from '../ui/action'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiCopyLink from '../ui/UiCopyLink.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiDisclosure from '../ui/UiDisclosure.vue'
import UiForm from '../ui/UiForm.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiRow from '../ui/UiRow.vue'
import UiSelect from '../ui/UiSelect.vue'
import { askToDismiss, mayInviteAudience, wantedRoom } from './audience'
import BrowserLink from './BrowserLink.vue'
import { copyLink, roleOf, useInvites } from './invites'
import { nearbyLink } from './nearby'
import { DAY, describeExpiry, describeUses, lifetimes, reusable, useLimits } from './terms'
import { t } from './words'

const ROLES = ['member', 'guest', 'audience'] as const

const { account, hosting } = defineProps<{ account: AccountView; hosting: HostingView }>()

const { invites, load, create, revoke } = useInvites(account.id)

const roles = computed(() => {
  const { me } = account
  const member = rankOf(account.roles, me) >= rankOf(account.roles, { id: '', role: 'member' })
  const offered = { member, guest: true, audience: rooms.value.length > 0 }
  return ROLES.filter((value) => offered[value]).map((value) => ({ value, label: t(value) }))
})
const rooms = computed(() =>
  Object.values(account.channels)
    .filter((channel) => mayInviteAudience(account, channel))
    .map(({ id, name }) => ({ value: id, label: `#${name}` })),
)
const here = rooms.value.find(({ value }) => value === useNavigation().channel?.id)
const role = ref(wantedRoom.value ? 'audience' : roles.value[0]!.value)
const roomId = ref(wantedRoom.value ?? (here ?? rooms.value[0])?.value)
wantedRoom.value = null

const room = computed(() =>
  role.value === 'audience' ? account.channels[roomId.value ?? ''] : undefined,
)
const alike = computed(() =>
  invites.value.filter((one) => roleOf(one) === role.value && one.channel_id === room.value?.id),
)
const shownId = ref<string>()
const shown = computed(() => alike.value.find(({ id }) => id === shownId.value))
const terms = reactive<{ lifetime_ms: number | null; max_uses: number | null }>({
  lifetime_ms: 7 * DAY,
  max_uses: null,
})

async function make(): Promise<void> {
  shownId.value = (await create({ ...terms, role: role.value, channel_id: room.value?.id })).id
}

const creating = useAction(make)
const loading = useAction(async () => {
  await load()
  // The choice may change while a link is being made.
  for (let chosen; chosen !== choice.value;) {
    chosen = choice.value
    shownId.value = alike.value.find((invite) => reusable(invite, Date.now()))?.id
    if (!shownId.value) await make()
  }
})
const choice = computed(() => `${role.value} ${room.value?.id}`)
watch(choice, () => void loading.run(), { immediate: true })

const nearby = computed(() =>
  account.hosted && shown.value ? nearbyLink(shown.value.link, hosting) : null,
)
const behindRouter = computed(
  () =>
    account.hosted &&
    hosting.reach === 'network' &&
    (hosting.map_ports || (!hosting.link_host && hosting.addresses[0]?.scope === 'local')),
)

watch(
  () => account.hosted && hosting.outside_host,
  () => attempt(load()),
)
</script>

<template>
  <UiDialog :title="t('title', { server: account.server.name })" @close="closeDialog">
    <div class="pair">
      <UiSelect v-model="role" :label="t('kind')" :options="roles" />
      <UiSelect v-if="role === 'audience'" v-model="roomId" :label="t('room')" :options="rooms" />
    </div>
    <p class="muted">{{ t(role === 'member' ? 'lead' : `lead_${role}`) }}</p>
    <UiNotice v-if="room && !room.polls_enabled && !room.questions">{{ t('room_idle') }}</UiNotice>
    <UiLoading :action="loading" :label="t('loading')">
      <div v-if="shown" class="link">
        <h3>{{ t('in_app') }}</h3>
        <UiCopyLink :label="t('link')" :link="shown.link" />
        <p class="fine">
          {{ t('terms', { expiry: describeExpiry(shown), uses: describeUses(shown) }) }}
        </p>
      </div>
      <UiNotice v-else tone="warning">
        {{ t('revoked') }}
        <template #action
          ><UiButton small @click="loading.run()">{{ t('get_another') }}</UiButton></template
        >
      </UiNotice>
      <BrowserLink v-if="shown?.web_link" :account :invite="shown" :link="shown.web_link" />
      <UiNotice v-if="account.hosted">
        {{ describeReach(hosting) }}
        <template #action
          ><UiButton small @click="showDialog('hosting')">{{ t('change') }}</UiButton></template
        >
      </UiNotice>
      <RouterSwitch v-if="behindRouter" :hosting />
      <UiRow v-if="nearby" :title="t('nearby')" :detail="t('nearby_detail')">
        <UiButton small :icon="Copy" @click="attempt(copyLink(nearby))">{{
          t('copy_nearby')
        }}</UiButton>
      </UiRow>

      <UiDisclosure :title="t('set_terms')">
        <UiForm :action="creating">
          <div class="pair">
            <UiSelect
              v-model="terms.lifetime_ms"
              :label="t('expires_after')"
              :options="lifetimes"
            />
            <UiSelect v-model="terms.max_uses" :label="t('used_by')" :options="useLimits" />
          </div>
          <template #buttons
            ><UiButton type="submit" :busy="creating.busy">{{ t('make') }}</UiButton></template
          >
        </UiForm>
      </UiDisclosure>
      <UiDisclosure v-if="alike.length" :title="t('active', { count: alike.length })">
        <ul>
          <UiRow
            v-for="invite in alike"
            :key="invite.id"
            as="li"
            :title="describeExpiry(invite)"
            :detail="
              invite === shown
                ? t('shown_above', { uses: describeUses(invite) })
                : describeUses(invite)
            "
          >
            <UiIconButton :icon="Copy" :label="t('copy')" @click="attempt(copyLink(invite.link))" />
            <UiButton small @click="attempt(revoke(invite.id))">{{ t('revoke') }}</UiButton>
          </UiRow>
        </ul>
      </UiDisclosure>
      <div v-if="room" class="cluster">
        <UiButton small @click="askToDismiss(account.id, room, closeDialog)">
          {{ t('dismiss_audience') }}
        </UiButton>
      </div>
    </UiLoading>
  </UiDialog>
</template>

<style scoped>
.link {
  display: grid;
  gap: 6px;
}
</style>
