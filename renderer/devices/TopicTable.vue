<script setup lang="ts">
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { TopicActivity } from '../../protocol/traffic'
import { fullName } from '../owner/names'
import { formatInstant, formatList } from '../ui/wording'
import { TOPIC_EXAMPLE } from './examples'
import FirstSteps from './FirstSteps.vue'
import { t } from './words'

const { account, topics } = defineProps<{ account: AccountView; topics: TopicActivity[] }>()

function noteOn({ topic, last_at }: TopicActivity): string {
  return [
    ...(topic === '*' ? [t('every_topic')] : []),
    ...(typeof topic === 'number' ? [t('numbered')] : []),
    ...(last_at === null ? [] : [t('last_at', { time: formatInstant(last_at) })]),
  ].join(' · ')
}

const rows = computed(() =>
  topics.map((one) => ({
    ...one,
    key: JSON.stringify(one.topic),
    note: noteOn(one),
    names: formatList(one.subscriber_ids.map((id) => fullName(account, id))),
  })),
)
</script>

<template>
  <FirstSteps
    v-if="!rows.length"
    :title="t('no_topics')"
    :text="t('no_topics_hint')"
    :example="TOPIC_EXAMPLE"
  />
  <template v-else>
    <table :aria-label="t('topics')">
      <thead>
        <tr class="caption">
          <th scope="col" class="name">{{ t('topic') }}</th>
          <th scope="col" class="who">{{ t('subscribers') }}</th>
          <th scope="col" class="figure">{{ t('last_minute') }}</th>
          <th scope="col" class="figure">{{ t('in_all') }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="row in rows" :key="row.key">
          <th scope="row">
            <bdi class="topic">{{ row.topic }}</bdi>
            <p class="fine">{{ row.note }}</p>
          </th>
          <td>
            {{ row.subscribers.toLocaleString() }}
            <p class="fine">
              <bdi>{{ row.names }}</bdi>
            </p>
          </td>
          <td class="figure">{{ row.last_minute.toLocaleString() }}</td>
          <td class="figure">{{ row.messages.toLocaleString() }}</td>
        </tr>
      </tbody>
    </table>
    <p class="fine">{{ t('topics_hint') }}</p>
  </template>
</template>

<style scoped>
table {
  inline-size: 100%;
  border-collapse: collapse;
  table-layout: fixed;
}
th,
td {
  padding-block: 8px;
  padding-inline: 0 8px;
  font-weight: inherit;
  text-align: start;
  vertical-align: baseline;
  overflow-wrap: anywhere;
}
tbody > tr {
  border-block-start: 1px solid var(--line);
}
.name {
  inline-size: 40%;
}
.who {
  inline-size: 27%;
}
.topic {
  font-weight: 560;
}
.figure {
  padding-inline: 0;
  font-variant-numeric: tabular-nums;
  text-align: end;
}
</style>
