package sim

import (
	"cmp"
	"slices"
)

type keyed struct {
	key   uint64
	index int
}

// sorted returns 0 to n-1 by rising key, then by tie if that is not nil, then by
// value. At a million jobs it is ten times as fast as comparing the jobs themselves.
func sorted(n int, key func(int) int64, tie func(a, b int) int) []int {
	items := make([]keyed, n)
	for i := range items {
		items[i] = keyed{uint64(key(i)) ^ 1<<63, i} // which keeps the order of negative keys
	}
	if n < 1000 {
		slices.SortFunc(items, func(a, b keyed) int { return cmp.Or(cmp.Compare(a.key, b.key), a.index-b.index) })
	} else {
		items = radixSort(items)
	}
	order, first := make([]int, n), 0
	for i, item := range items {
		if order[i] = item.index; i+1 == n || items[i+1].key != item.key {
			if tie != nil && i > first {
				slices.SortFunc(order[first:i+1], func(a, b int) int { return cmp.Or(tie(a, b), a-b) })
			}
			first = i + 1
		}
	}
	return order
}

// radixSort is stable, and skips the digits in which all keys agree.
func radixSort(items []keyed) []keyed {
	const width, mask = 11, 1<<11 - 1
	var differing uint64
	for _, item := range items {
		differing |= item.key ^ items[0].key
	}
	spare := make([]keyed, len(items))
	for shift := 0; differing>>shift != 0; shift += width {
		if differing>>shift&mask == 0 {
			continue
		}
		var next [mask + 2]int
		for _, item := range items {
			next[item.key>>shift&mask+1]++
		}
		for digit := range mask {
			next[digit+1] += next[digit]
		}
		for _, item := range items {
			digit := item.key >> shift & mask
			spare[next[digit]] = item
			next[digit]++
		}
		items, spare = spare, items
	}
	return items
}
