#compdef slosh
# Completion for slosh. In ~/.zshrc, after compinit: source <(slosh completion zsh)
_slosh() {
	local -a found
	found=(${(f)"$(${words[1]} suggest -- "${words[1,CURRENT]}" 2>/dev/null)"})
	(( $#found )) || { _files; return }
	compadd -Q -S '' -- ${(M)found:#*[.=]}
	compadd -Q -- ${found:#*[.=]}
}
compdef _slosh slosh
