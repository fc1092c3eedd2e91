package main

import "github.com/spf13/cobra"

// commands are in the order that the help lists them.
func commands() []*cobra.Command {
	return []*cobra.Command{
		// Setting prices.
		newFitCommand(),
		newPriceCommand(),
		newLadderCommand(),
		newDeparturesCommand(),
		newImpactCommand(),
		newInspectCommand(),

		// Excel, and other systems.
		newExportCommand(),
		newFrat5Command(),

		// Proof before a price goes live.
		newValidateCommand(),
		newTrialCommand(),

		// Watching a live model.
		newMonitorCommand(),

		// A first try.
		newSampleCommand(),
		newCompletionCommand(),
	}
}
