" The .imi notation: see docs/notation.md.
scriptencoding utf-8
if exists('b:current_syntax')
  finish
endif

syntax iskeyword @,48-57,_,192-255
syntax sync minlines=100

" Of two matches at one place the later wins, so a name hides the keywords, numerals and primes
" inside it, and a whole keyword beats the name.
syntax match imiOperator /::=\|->\|→\|≈\|[=!<>]=\|++\|[-+*/%<>=|~?]/
syntax match imiNumber /\d\+/
syntax match imiName /\K\%(\k\|['′]\|-\k\)*/
syntax match imiKeyword /\%(if\|then\|else\|where\|and\|or\|lazy\|otherwise\|input\|prints\|fails\)\%(\k\|['′(:]\|-\k\)\@!/
syntax match imiBoolean /\%(true\|false\)\%(\k\|['′]\|-\k\)\@!/
syntax match imiSort /\%(BOOL\|NAT\|INT\|ID\|STRING\|IDENT\|NUMBER\|TEXT\)\%(\k\|['′]\|-\k\)\@!/
syntax match imiItem /\%(^\s\+\)\@20<=\%(extension\|import\|start\|run\|comment\|keywords\)\ze\s\+\%([^:=, ]\)/
syntax match imiSection /^\%(language\|module\|tokens\|syntax\|sorts\|constructors\|operations\|variables\|axioms\|semantics\|laws\|tests\|terms\)\>/
syntax match imiIdentifier /'\K\%(\k\|'\|-\k\)*/
syntax match imiEscape /\\\%(u{\x\+}\|.\)/ contained
syntax region imiString start=/'\="/ end=/"/ oneline contains=imiEscape
syntax match imiRegex #\%(=\s\+\)\@20<=/\%(\\.\|\[\%(\\.\|[^]\\]\)*\]\|[^/\\[]\)\+/#
syntax region imiAttributes start=/\[/ end=/\]/ oneline contains=imiString,imiNumber
syntax region imiQuotation matchgroup=imiBracket start=/\[\[/ end=/\s\zs\]\]\|\]\]\]\@!/ contains=imiInner
syntax region imiQuotation matchgroup=imiBracket start=/⟦/ end=/⟧/
syntax match imiInner /\[\%([^][]\|\[[^][]*\]\)*\]/ contained transparent contains=NONE
syntax match imiComment /--.*/ contains=@Spell

highlight default link imiSection Statement
highlight default link imiItem Include
highlight default link imiKeyword Keyword
highlight default link imiOperator Operator
highlight default link imiSort Type
highlight default link imiBoolean Boolean
highlight default link imiNumber Number
highlight default link imiIdentifier Constant
highlight default link imiString String
highlight default link imiRegex String
highlight default link imiEscape SpecialChar
highlight default link imiAttributes PreProc
highlight default link imiQuotation Special
highlight default link imiBracket Delimiter
highlight default link imiComment Comment

let b:current_syntax = 'imi'
