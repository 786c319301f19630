package oracle

import "testing"

func TestKnownValuesComeOut(t *testing.T) {
	for _, known := range KnownValues() {
		for i, mode := range Modes {
			if got := Optimum(known.Instance, mode); got != known.Optimum[i] {
				t.Errorf("%s, %s: got %d, want %d", known.Instance.Name, mode, got, known.Optimum[i])
			}
		}
	}
}
