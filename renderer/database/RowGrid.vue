<script setup lang="ts">
defineProps<{ label: string; columns: string[]; rows: unknown[][] }>()

/** A cell may hold a megabyte. */
const SHOWN_CHARACTERS = 300

function show(value: unknown): string {
  const text = typeof value === 'string' ? value : JSON.stringify(value ?? null)
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text
}
</script>

<template>
  <div class="grid" role="group" tabindex="0" :aria-label="label">
    <table>
      <thead>
        <tr>
          <th v-for="(column, index) in columns" :key="index" scope="col">
            <bdi>{{ show(column) }}</bdi>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, line) in rows" :key="line">
          <td v-for="(value, index) in row" :key="index">
            <div :class="{ json: typeof value !== 'string', muted: value === null }">
              <bdi :dir="typeof value === 'string' ? undefined : 'ltr'">{{ show(value) }}</bdi>
            </div>
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.grid {
  flex: none;
  contain: inline-size;
  overflow: auto;
  max-block-size: 232px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
table {
  min-inline-size: 100%;
  border-spacing: 0;
  font-size: var(--text-sm);
  user-select: text;
}
th,
td {
  padding: 5px 10px;
  text-align: start;
  vertical-align: baseline;
}
th {
  position: sticky;
  inset-block-start: 0;
  background: var(--sidebar);
  font-weight: 620;
  white-space: nowrap;
}
td {
  border-block-start: 1px solid var(--line);
}
td > div {
  inline-size: max-content;
  max-inline-size: 280px;
  overflow-wrap: anywhere;
}
.json {
  font-family: var(--font-code);
  font-size: var(--text-xs);
}
</style>
