package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const fourJobs = "A,4,2,3,3\nB,1,5,4,5\nC,3,6,2,1\nD,6,3,5,5\n"

// solveTable returns what solving a file prints, with its error.
func solveTable(t *testing.T, content string, flags ...string) (stdout, stderr string) {
	t.Helper()
	command := exec.Command("f2rp", append([]string{"solve", "in", "--initial-resource", "6", "--quiet"}, flags...)...)
	command.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(command.Dir, "in"), []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	var out, messages bytes.Buffer
	command.Stdout, command.Stderr = &out, &messages
	if err := command.Run(); err != nil && command.ProcessState.ExitCode() != exitBadInput {
		t.Fatalf("%v: %s", err, &messages)
	}
	return out.String(), messages.String()
}

func wantMakespan(t *testing.T, want, content string, flags ...string) {
	t.Helper()
	if out, message := solveTable(t, content, flags...); !regexp.MustCompile(`makespan +` + want + `\n`).MatchString(out) {
		t.Errorf("%q with %q: want the makespan %s, got\n%s%s", content, flags, want, out, message)
	}
}

var offeredFlag = regexp.MustCompile(`(--\w+) (?:"([^"]*)"|([^\s;]*[^\s;,]))`)

// offered returns the flags in a message, as a shell would pass them on.
func offered(message string) (flags []string) {
	for _, match := range offeredFlag.FindAllStringSubmatch(message, -1) {
		flags = append(flags, match[1], match[2]+match[3])
	}
	return flags
}

// The flags are taken from the message itself, with only its placeholders filled in.
func TestTheFlagsThatAMessageOffersWork(t *testing.T) {
	const times = "A,4,2\nB,1,5\nC,3,6\nD,6,3\n"
	beside := strings.ReplaceAll(fourJobs, "\n", ",,X,1,2\n")
	for _, c := range []struct {
		content, from, until string // the part of the message to follow
		fill                 []string
		makespan             string
	}{
		{content: "4,2,3,3\n1,5,4,5\n3,6,2,1\n6,3,5,5\n", makespan: "21"},
		{content: fourJobs, makespan: "21"},
		{content: strings.ReplaceAll(times, ",", " "), fill: []string{" N", " 0"}, makespan: "17"},
		{content: "Job,M1,M2,Takes,Returns,,Job,M1,M2\n" + beside, makespan: "21"},
		{content: "Job,M1,Machine 2,alpha,beta,Q\n" + strings.ReplaceAll(fourJobs, "\n", ",10\n"), makespan: "21"},
		{content: `Job,"M1 (net, h)",M2,alpha,beta,P` + "\n" + strings.ReplaceAll(fourJobs, "\n", ",10\n"), makespan: "21"},
		{content: "Job,M1,M2\n" + times, from: "or give", fill: []string{" N", " 0"}, makespan: "17"},
		{content: "Job,Cut,Weld,alpha,beta\n" + fourJobs, fill: []string{"p=HEADER", "p=Cut", "q=HEADER", "q=Weld"}, makespan: "21"},
		{content: "p,1\nq,2\nheld,3\n", until: "or give", fill: []string{"HEADER", "held"}, makespan: "3"},
		{content: "p;q;alpha;beta\n1.200;1;1;1\n", until: " or --", makespan: "2.2"},
		{content: "p;q;alpha;beta\n1.200;1;1;1\n", from: " or --", makespan: "1201"},
	} {
		_, message := solveTable(t, c.content)
		if _, again := solveTable(t, c.content); message == "" || again != message {
			t.Errorf("%q: got %q and then %q", c.content, message, again)
		}
		remedy := message
		if c.from != "" {
			remedy = remedy[strings.LastIndex(remedy, c.from):]
		}
		if c.until != "" {
			remedy = remedy[:strings.LastIndex(remedy, c.until)]
		}
		wantMakespan(t, c.makespan, c.content, offered(strings.NewReplacer(c.fill...).Replace(remedy))...)
	}
}

func TestTheChangesThatAMessageAsksForWork(t *testing.T) {
	const table = "id,p,q,alpha,beta\n" + fourJobs
	const pairs, plain, rows = " 0 4 1 2\n 0 1 1 5\n 0 3 1 6\n 0 6 1 3\n", "4 2\n1 5\n3 6\n6 3\n", "4 1 3 6\n2 5 6 3\n"
	const job = `{"p": 1, "q": 2, "alpha": 1, "beta": 1}`
	for _, c := range []struct{ content, asks, mended, makespan string }{
		{"4 2\n" + pairs, "header `machine p machine q`, then give --alpha 0 --beta 0", "machine p machine q\n" + pairs, "17"},
		{"4 2\n" + plain, "header `p q`, then give --alpha 0 --beta 0", "p q\n" + plain, "17"},
		{"4 2 873 17 17\n" + rows, "`p ` and the second with `q `, then give --alpha 0 --beta 0", "p 4 1 3 6\nq 2 5 6 3\n", "17"},
		{fourJobs, "add a row above them with names such as id, p, q, alpha, beta", table, "21"},
		{table + "Min,1,2,2,1", "delete the row", table, "21"},
		{table + "Min,1,2,2,1", "put an apostrophe before its name", table + "'Min,1,2,2,1", "22"},
		{table + "Total,1,2,2,1", "put an apostrophe before its name", table + "'Total,1,2,2,1", "22"},
		{"p,q,alpha,beta\n1:30,45,1,1", "write every time as h:mm", "p,q,alpha,beta\n1:30,0:45,1,1", "135"},
		{"id p q alpha beta\nAsh Road 1 2 1 1", "put quotes around a cell", "id p q alpha beta\n\"Ash Road\" 1 2 1 1", "3"},
		{"p,q,alpha,beta\n1,5,2,1,1", "put quotes around a cell", "p,q,alpha,beta\n\"1,5\",2,1,1", "3.5"},
		{"Job,Machine,Time\nA,1,4\nA,2,2", "one row, with the columns id, p, q, alpha, beta", "id,p,q,alpha,beta\nA,4,2,1,1", "6"},
		{"jobs:\n  - " + job, "convert it to JSON with the same keys", `{"jobs": [` + job + "]}", "3"},
		{"p (min),q,alpha,beta\n1:30,0,1,1", "end the header in (h:mm) or in (mm:ss)", "p (min) (mm:ss),q,alpha,beta\n1:30,0,1,1", "1.5"},
		{"p (min),q,alpha,beta\n1:30,0,1,1", "end the header in (h:mm) or in (mm:ss)", "p (min) (h:mm),q,alpha,beta\n1:30,0,1,1", "90"},
		{`{"p": [1], "q": [2]}`, "a JSON list with an object for each job", "[" + job + "]", "3"},
		{"```csv\n" + table + "```", "delete the first and the last line", table, "21"},
	} {
		if _, message := solveTable(t, c.content); !strings.Contains(message, c.asks) {
			t.Errorf("got %swant %s", message, c.asks)
		}
		wantMakespan(t, c.makespan, c.mended, offered(c.asks)...)
	}
}
