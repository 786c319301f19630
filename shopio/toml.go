package shopio

import (
	"fmt"
	"io"

	"example.com/f2rp/shop"
)

// Here and in the other formats, the writer is a buffer that keeps its first error.

func writeInstanceTOML(w io.Writer, in shop.Instance) {
	time, units := in.TimeScale.Format, in.ResourceScale.Format
	fmt.Fprintf(w, "name = %s\ninitial_resource = %s\njobs = [\n", quote(in.Name), units(in.InitialResource))
	for j, job := range in.Jobs {
		fmt.Fprintf(w, "  { id = %s, p = %s, q = %s, alpha = %s, beta = %s },\n",
			quote(in.JobID(j)), time(job.P), time(job.Q), units(job.Alpha), units(job.Beta))
	}
	fmt.Fprint(w, "]\n")
}
