<script setup lang="ts">
import { Copy } from 'lucide-vue-next'
import { computed, reactive, ref, shallowRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { HostingView } from '../../client/bridge-hosting'
import type { Invite } from '../../protocol/invites'
import { request, send } from '../bridge/commands'
import { describeReach } from '../hosting/reach'
import RouterSwitch from '../hosting/RouterSwitch.vue'
import { closeDialog, showDialog } from '../shell/dialogs'
import { useAction } from '../ui/action'
import { attempt, toast } from '../ui/toasts'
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
import { nearbyLink } from './nearby'
import { DAY, describeExpiry, describeUses, lifetimes, reusable, useLimits } from './terms'
import { t } from './words'

const { account, hosting } = defineProps<{ account: AccountView; hosting: HostingView }>()

const invites = shallowRef<Invite[]>([])
const shownId = ref<string>()
const shown = computed(() => invites.value.find(({ id }) => id === shownId.value))
const terms = reactive<{ lifetime_ms: number | null; max_uses: number | null }>({
  lifetime_ms: 7 * DAY,
  max_uses: null,
})

async function create(): Promise<void> {
  const { invite } = await request(account.id, 'invite.create', terms)
  invites.value = [invite, ...invites.value]
  shownId.value = invite.id
}

async function revoke(invite_id: string): Promise<void> {
  await request(account.id, 'invite.revoke', { invite_id })
  invites.value = invites.value.filter(({ id }) => id !== invite_id)
}

async function copy(link: string): Promise<void> {
  await send('app.copy', { text: link })
  toast(t('copied'))
}

const creating = useAction(create)
const loading = useAction(async () => {
  invites.value = (await request(account.id, 'invite.list', {})).invites
  shownId.value = invites.value.find((invite) => reusable(invite, Date.now()))?.id
  if (!shownId.value) await create()
})
void loading.run()

const nearby = computed(() =>
  account.hosted && shown.value ? nearbyLink(shown.value.link, hosting) : null,
)
const behindRouter = computed(
  () =>
    account.hosted &&
    hosting.reach === 'network' &&
    (hosting.map_ports || (!hosting.link_host && hosting.addresses[0]?.scope === 'local')),
)

async function refreshLinks(): Promise<void> {
  invites.value = (await request(account.id, 'invite.list', {})).invites
}

watch(
  () => account.hosted && hosting.outside_host,
  () => attempt(refreshLinks()),
)
</script>

<template>
  <UiDialog :title="t('title', { server: account.server.name })" @close="closeDialog">
    <p class="muted">
      {{ t('lead') }}
    </p>
    <UiLoading :action="loading" :label="t('loading')">
      <div v-if="shown" class="link">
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
      <UiNotice v-if="account.hosted">
        {{ describeReach(hosting) }}
        <template #action
          ><UiButton small @click="showDialog('hosting')">{{ t('change') }}</UiButton></template
        >
      </UiNotice>
      <RouterSwitch v-if="behindRouter" :hosting />
      <UiRow v-if="nearby" :title="t('nearby')" :detail="t('nearby_detail')">
        <UiButton small :icon="Copy" @click="attempt(copy(nearby))">{{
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
      <UiDisclosure v-if="invites.length" :title="t('active', { count: invites.length })">
        <ul>
          <UiRow
            v-for="invite in invites"
            :key="invite.id"
            as="li"
            :title="describeExpiry(invite)"
            :detail="
              invite === shown
                ? t('shown_above', { uses: describeUses(invite) })
                : describeUses(invite)
            "
          >
            <UiIconButton :icon="Copy" :label="t('copy')" @click="attempt(copy(invite.link))" />
            <UiButton small @click="attempt(revoke(invite.id))">{{ t('revoke') }}</UiButton>
          </UiRow>
        </ul>
      </UiDisclosure>
    </UiLoading>
  </UiDialog>
</template>

<style scoped>
.link {
  display: grid;
  gap: 6px;
}
</style>
