package main

import (
	"context"
	"errors"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"example.com/f2rp/compare"
	"example.com/f2rp/internal/text/plain"
)

func (a *app) reportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "report DIR",
		Short: "Report on a campaign's runs, without solving again",
		Long: `Check the runs that compare stored in DIR, print their tables, and write report.html,
report.md, report.csv, runs.csv and subsolvers.csv there.
The exit code is 1 if runs contradict each other.`,
		Example: "  f2rp report out/quick",
		Args:    takes(1, 1),
		RunE:    func(command *cobra.Command, args []string) error { return a.report(command.Context(), args[0]) },
	}
}

func (a *app) report(ctx context.Context, dir string) error {
	findings, err := interruptibly(ctx, func() (compare.Findings, error) { return compare.Report(dir) })
	for _, warning := range findings.Warnings {
		a.warn(warning)
	}
	err = errors.Join(err, a.print(func(w io.Writer) error {
		_, err := io.WriteString(w, findings.Text)
		return err
	}))
	if err != nil {
		return err
	}
	a.log.Info().Msg("the report is in " + plain.Text(filepath.Join(dir, "report.html")))
	if len(findings.Contradictions) > 0 {
		return errNo
	}
	return nil
}
