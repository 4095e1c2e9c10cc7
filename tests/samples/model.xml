<?xml version="1.0"?>
<!-- Un modèle: a blob, a path through it, and smoothing. -->
<sequence values="BWRG" origin="True" symmetry="(xy)">
  <union symbol="?" values="BW"/>
  <one in="WB" out="WW" steps="90"/>
  <prl in="WWW/W?W" out="***/*R*" p="0.05" steps="1"/>
  <one in="BBB" out="*G*" steps="1"/>
  <path from="G" to="R" on="BW" color="G" inertia="True"/>
  <convolution neighborhood="Moore" periodic="True" steps="2">
    <rule in="B" out="W" sum="4..8" values="WG"/>
  </convolution>
  <markov>
    <all in="RW" out="RR" steps="2"/>
  </markov>
</sequence>
