Fougère { ; très simple
  Angle 12
  Axiom c2+++X
  X=F[@.6+X]<1[@I1.5!-X]\10D/5MG|@Q.5F
  F=FF
}

Steps {
  Angle 4
  Axiom F
  F=F+F-F
}
