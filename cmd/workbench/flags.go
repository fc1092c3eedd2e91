package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"farebench/internal/output"
)

// addFormatFlag adds --format, for a command that prints a table.
func addFormatFlag(cmd *cobra.Command) *output.Format {
	format := new(output.Table)
	addChoiceFlag(cmd, format, "format", "how to print the table", output.Table, output.CSV, output.JSON)
	return format
}

// addChoiceFlag adds a flag that takes one of a few words, which the shell can complete.
func addChoiceFlag[T ~string](cmd *cobra.Command, value *T, name, usage string, choices ...T) {
	words := make([]string, len(choices))
	for i, c := range choices {
		words[i] = string(c)
	}
	cmd.Flags().Var(choice[T]{value, words}, name, usage)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

type choice[T ~string] struct {
	value *T
	words []string
}

func (c choice[T]) String() string { return string(*c.value) }
func (c choice[T]) Type() string   { return strings.Join(c.words, "|") }

func (c choice[T]) Set(word string) error {
	word = strings.ToLower(word)
	if !slices.Contains(c.words, word) {
		return fmt.Errorf("choose one of %s", strings.Join(c.words, ", "))
	}
	*c.value = T(word)
	return nil
}

// needFiles requires a minimum number of arguments. Its error says what is missing.
func needFiles(least int, what string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) < least {
			return fmt.Errorf("name %s.", what)
		}
		return nil
	}
}

// pairs is a flag that takes NAME=VALUE, any number of times.
type pairs []pair

type pair struct{ name, value string }

func (p *pairs) String() string { return "" }
func (p *pairs) Type() string   { return "NAME=VALUE" }

func (p *pairs) Set(text string) error {
	name, value, found := strings.Cut(text, "=")
	if name = strings.TrimSpace(name); name == "" || !found {
		return errors.New("write a name, an equals sign and a value, with no spaces between them")
	}
	*p = append(*p, pair{name, value})
	return nil
}
