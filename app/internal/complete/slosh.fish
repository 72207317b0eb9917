# Completion for slosh. Save as ~/.config/fish/completions/slosh.fish
complete -c slosh -a '(slosh suggest -- (commandline -cp | string collect) 2>/dev/null)'
