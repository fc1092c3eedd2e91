package main

import "github.com/spf13/cobra"

func newCompletionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "completion bash|zsh|fish|powershell",
		Short: "Print the script that lets a shell complete commands, flags and inputs",
		Long: `Print the script that lets a shell complete commands, flags and inputs.

To load it in every session, add its line to the shell's start-up file:

  ~/.bashrc                   source <(workbench completion bash)
  ~/.zshrc, after compinit    source <(workbench completion zsh)
  ~/.config/fish/config.fish  workbench completion fish | source
  PowerShell's $PROFILE       workbench completion powershell | Out-String | Invoke-Expression

Bash needs its bash-completion package.`,
		Example:   "  workbench completion bash > workbench.bash",
		ValidArgs: []string{"bash", "zsh", "fish", "powershell"},
		Args:      cobra.MatchAll(needFiles(1, "a shell: bash, zsh, fish or powershell"), cobra.MaximumNArgs(1), cobra.OnlyValidArgs),
		RunE: func(cmd *cobra.Command, args []string) error {
			root, out := cmd.Root(), cmd.OutOrStdout()
			switch args[0] {
			case "bash":
				return root.GenBashCompletionV2(out, true)
			case "zsh":
				return root.GenZshCompletion(out)
			case "fish":
				return root.GenFishCompletion(out, true)
			default:
				return root.GenPowerShellCompletionWithDesc(out)
			}
		},
	}
}
