# Completion for slosh. In ~/.bashrc: source <(slosh completion bash)
_slosh() {
	local line=${COMP_LINE:0:COMP_POINT} word
	local current=${line##* }
	COMPREPLY=()
	while IFS= read -r word; do
		# Bash replaces only what follows the last equals sign.
		[[ $current == *=* ]] && word=${word#"${current%=*}="}
		[[ $word == *[.=] ]] && compopt -o nospace 2>/dev/null
		COMPREPLY+=("$word")
	done < <("$1" suggest -- "$line" 2>/dev/null)
}
complete -o default -F _slosh slosh
