<script setup lang="ts">
import { useLocalStorage } from '@vueuse/core'
import { RotateCw, X } from 'lucide-vue-next'
import { computed, ref, shallowRef } from 'vue'
import type { Browsed } from '../../client/bridge-finding'
import { send } from '../bridge/commands'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiDisclosure from '../ui/UiDisclosure.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiSearch from '../ui/UiSearch.vue'
import { matches } from '../ui/wording'
import FoundList from './FoundList.vue'
import { t } from './words'

/** Beyond this many, the list gets a filter. */
const AT_A_GLANCE = 6

const emit = defineEmits<{ pick: [link: string] }>()

const remembered = useLocalStorage('directory', '')
const typed = ref('')
const query = ref('')
const browsed = shallowRef<Browsed | null>(null)

const title = computed(() =>
  browsed.value ? t('listed_in', { name: browsed.value.name }) : t('directory'),
)
const all = computed(() => browsed.value?.servers ?? [])
const servers = computed(() => all.value.filter(({ name }) => matches(name, query.value)))

const naming = useAction(async () => {
  browsed.value = await send('finding.browse', { address: typed.value })
  remembered.value = browsed.value.link
  loading.failure = null
})

const loading = useAction(async () => {
  const address = remembered.value
  const answer = await send('finding.browse', { address })
  if (address === remembered.value) browsed.value = answer
})
if (remembered.value) void loading.run()

function forget(): void {
  remembered.value = typed.value = query.value = ''
  browsed.value = null
}
</script>

<template>
  <section v-if="remembered" class="cards">
    <div class="heading">
      <h3 class="truncate" dir="auto">{{ title }}</h3>
      <UiIconButton :icon="RotateCw" :label="t('refresh')" @click="loading.run()" />
      <UiIconButton :icon="X" :label="t('forget')" @click="forget" />
    </div>
    <UiLoading :action="loading" :label="t('browsing')">
      <UiSearch v-if="query || all.length > AT_A_GLANCE" v-model="query" :label="t('filter')" />
      <FoundList v-if="servers.length" :label="title" :servers @pick="emit('pick', $event)" />
      <p v-else class="fine">{{ t(all.length ? 'none_match' : 'none_listed') }}</p>
    </UiLoading>
  </section>
  <UiDisclosure v-else :title="t('browse_title')">
    <UiForm :action="naming">
      <UiField
        v-model="typed"
        name="address"
        :label="t('directory_address')"
        :hint="t('directory_hint')"
      />
      <template #buttons>
        <UiButton type="submit" :busy="naming.busy">{{ t('browse') }}</UiButton>
      </template>
    </UiForm>
  </UiDisclosure>
</template>

<style scoped>
.heading {
  display: flex;
  align-items: center;
}
h3 {
  flex: 1;
}
</style>
