(* Functions that take and return functions. *)
let add = fun (a : int) -> fun (b : int) -> a + b in
let twice = fun (f : int -> int) -> fun (x : int) -> f (f x) in
let rec fibonacci (n : int) : int =
  if n < 2 then n else fibonacci (n - 1) + fibonacci (n - 2) in
twice (add (fibonacci 10)) 1
