package cpmodel

import (
	"fmt"
	"io"

	"google.golang.org/protobuf/encoding/prototext"
	"google.golang.org/protobuf/proto"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
)

// maxExported is the size of the largest model that Export builds, in literals.
const maxExported = 500_000

// ExportOptions say which model to write, and how.
type ExportOptions struct {
	Mode shop.Mode
	// Encoding is the model of the pool. Expanding a reservoir is the solver's
	// parameter, so both reservoirs give the same model.
	Encoding shop.Encoding
	// PlainModel leaves out the implied constraints, as [shop.Options.PlainModel] does.
	PlainModel bool
	// Binary chooses the wire format over the text format.
	Binary bool
}

// Export writes the full model of an instance as OR-Tools' CpModelProto, with no
// hint and no bound. It has the side constraints, and the implied constraints that a
// search would use. Its objective is the makespan at the instance's scale, plus any late
// cost times a weight that outweighs it. It needs no library.
// It refuses a kind of constraint that the model lacks, and a model that is too large.
// Where the encoding is not safe it writes a model that is; [ExportNote] says so.
func Export(w io.Writer, in shop.Instance, options ExportOptions) error {
	if err := in.Validate(); err != nil {
		return err
	}
	if err := checkSupported(in, options.Mode); err != nil {
		return err
	}
	p := fullProblem(in, options.Mode)
	if !options.PlainModel {
		p = p.withImplied()
	}
	f := p.safeFormulation(options.Encoding)
	if f == expandedReservoir {
		f = reservoir // the same model, but for a parameter
	}
	if literals := p.literals(f); literals > maxExported {
		return fmt.Errorf("the %s model of %d jobs has about %d variables and constraints, and the limit is %d; export fewer jobs, stops or deliveries, or the non-permutation model, which is linear in size",
			options.Mode, len(in.Jobs), literals, maxExported)
	}
	if p.overflows(f) || p.worstCost()*float64(p.upper+1) > float64(constraint.Never) {
		return errOverflow
	}
	p.objective = leastOfBoth
	m := buildAs(p, f)
	marshal := proto.Marshal
	if !options.Binary {
		marshal = prototext.MarshalOptions{Multiline: true}.Marshal
		fmt.Fprintf(w, "# proto-message: operations_research.sat.CpModelProto\n# F2|rp|Cmax, %s. Variables are numbered by the job's position, from 1.\n", options.Mode)
		fmt.Fprintf(w, "# A unit of the makespan is %s in the instance's time, and %d in the other variables.\n", in.TimeScale.Format(1), m.tick)
		if in.HasLateCosts() {
			fmt.Fprintf(w, "# The objective is %d * late cost + makespan, and a unit of that cost is %s.\n", p.upper+1, in.LateCostScale().Format(1))
		}
	}
	data, err := marshal(m.message)
	if err == nil {
		_, err = w.Write(data)
	}
	return err
}

// ExportNote returns what a person should know before solving the model that
// [Export] writes, or "" if there is nothing.
func ExportNote(in shop.Instance, options ExportOptions) string {
	f := fullProblem(in, options.Mode).safeFormulation(options.Encoding)
	switch {
	case f == pairwise:
		return substitutionNote(options.Encoding, f) + "; solve it with cp_model_presolve: false and linearization_level: 0"
	case f != formulation(options.Encoding):
		return substitutionNote(options.Encoding, f)
	}
	return ""
}
