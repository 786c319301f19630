package compare

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"example.com/f2rp/internal/testkit/testtool"
)

// The script gets the variables that Slurm would set, and echo for its program. `make try-slurm` has a real Slurm.
func TestATaskOfAnArrayRunsItsOwnShard(t *testing.T) {
	bash, echo := testtool.Find(t, "bash"), testtool.Find(t, "echo")
	const refusal = "add the size of the whole array after DIR"
	for _, c := range []struct {
		tasks  []int // of the array; the last is the one that runs
		shards string
		want   string
	}{
		{[]int{1, 2, 3}, "", "compare c.toml --out dir --shard 3/3\n"},
		{[]int{3, 7}, "8", "--shard 7/8\n"},
		{[]int{1, 2}, "8", "--shard 2/8\n"},
		{[]int{2}, "", refusal},
		{[]int{1, 3}, "", refusal},
		{[]int{0, 1, 2}, "", refusal},
	} {
		args := append([]string{filepath.Join("..", "configs", "slurm", "array.sh"), "c.toml", "dir"},
			strings.Fields(c.shards)...)
		command := exec.Command(bash, args...)
		command.Env = []string{
			"F2RP=" + echo,
			"SLURM_CPUS_PER_TASK=2",
			fmt.Sprint("SLURM_ARRAY_TASK_ID=", c.tasks[len(c.tasks)-1]),
			fmt.Sprint("SLURM_ARRAY_TASK_MIN=", slices.Min(c.tasks)),
			fmt.Sprint("SLURM_ARRAY_TASK_MAX=", slices.Max(c.tasks)),
			fmt.Sprint("SLURM_ARRAY_TASK_COUNT=", len(c.tasks)),
		}
		output, err := command.CombinedOutput()
		if !strings.Contains(string(output), c.want) || (err != nil) != (c.want == refusal) {
			t.Errorf("tasks %v of %q: got %q and %v, want %q", c.tasks, c.shards, output, err, c.want)
		}
	}
}
