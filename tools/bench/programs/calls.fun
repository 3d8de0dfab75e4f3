let twice = fun (f : int -> int) -> fun (x : int) -> f (f x) in
let step = twice (fun (n : int) -> n - 1) in
let rec fibonacci (n : int) : int =
  if n < 2 then n else fibonacci (n - 1) + fibonacci (step n) in
fibonacci 31
