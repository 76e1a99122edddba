<script setup lang="ts">
import { Compass } from 'lucide-vue-next'
import { computed, ref, useId, watch } from 'vue'
import { useApp } from '../bridge/app'
import { enterChannel } from '../channels/joining'
import { closeDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import { useAction } from '../ui/action'
import UiDialog from '../ui/UiDialog.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiNotice from '../ui/UiNotice.vue'
import PlaceOption from './PlaceOption.vue'
import { placesOf, type Place } from './places'
import { rank } from './ranking'
import { t } from './words'

const app = useApp()
const navigation = useNavigation()
const listId = useId()

const query = ref('')
const places = computed(() => app.accounts.flatMap((one) => placesOf(one, navigation.channel?.id)))
const found = computed(() => rank(places.value, query.value))

// Held by key, so that a message which reorders the list does not change where Enter leads.
const activeKey = ref<string>()
const active = computed(
  () => found.value.find(({ key }) => key === activeKey.value) ?? found.value[0],
)

const going = useAction(async (place: Place) => {
  if (place.kind === 'person') await navigation.openDirect(place.account.id, place.user.id)
  else if (!(await enterChannel(place.account, place.channel))) return
  closeDialog()
})

function moveTo(index: number): void {
  activeKey.value = found.value.at(index % found.value.length)?.key
  document.getElementById(activeKey.value ?? '')?.scrollIntoView({ block: 'nearest' })
}

watch(
  query,
  () => {
    going.failure = null
    moveTo(0)
  },
  { immediate: true },
)

function onKey(event: KeyboardEvent): void {
  if (event.isComposing || !active.value) return
  const index = found.value.indexOf(active.value)
  if (event.key === 'Enter') void going.run(active.value)
  else if (event.key === 'ArrowDown') moveTo(index + 1)
  else if (event.key === 'ArrowUp') moveTo(index - 1)
  else return
  event.preventDefault()
}
</script>

<template>
  <UiDialog :title="t('title')" @close="closeDialog">
    <div class="switcher">
      <input
        v-model="query"
        class="control"
        role="combobox"
        :dir="query ? 'auto' : undefined"
        autofocus
        spellcheck="false"
        maxlength="200"
        aria-autocomplete="list"
        :aria-label="t('field')"
        :placeholder="t('field')"
        :aria-expanded="found.length > 0"
        :aria-controls="found.length ? listId : undefined"
        :aria-activedescendant="active?.key"
        @keydown="onKey"
      />
      <UiNotice v-if="going.failure" tone="danger">{{ going.failure.message }}</UiNotice>
      <ul v-if="found.length" :id="listId" role="listbox" :aria-label="t('places')">
        <PlaceOption
          v-for="place in found"
          :id="place.key"
          :key="place.key"
          :place
          :with-server="app.accounts.length > 1"
          :aria-selected="place === active"
          @mousemove="activeKey = place.key"
          @mousedown.prevent
          @click="going.run(place)"
        />
      </ul>
      <UiEmptyState v-else role="status" :icon="Compass" :title="t('none')" :text="t('noneHint')" />
      <p class="keys fine">{{ t('help') }}</p>
    </div>
  </UiDialog>
</template>

<style scoped>
/* A fixed height keeps the field still while the list grows and shrinks. */
.switcher {
  display: flex;
  flex-direction: column;
  gap: 10px;
  block-size: min(400px, 70vh);
  margin-block-end: -8px;
}
input {
  flex: none;
}
ul {
  flex: 1;
  overflow-y: auto;
}
@media (pointer: coarse) {
  .keys {
    display: none;
  }
}
</style>
