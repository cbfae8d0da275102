# Matrices of the kinds that implementations treat specially. Inside `repeat: $disturbances`, round
# $i adds $by to element $i, and the last round leaves the matrix as it is.
define:
  disturbances: 17
  by: 0.375
  special:
    identity: >-
      {1+$e0,$e1,$e2,$e3, $e4,1+$e5,$e6,$e7, $e8,$e9,1+$e10,$e11, $e12,$e13,$e14,1+$e15}
    translation: >-
      {1+$e0,$e1,$e2,$e3, $e4,1+$e5,$e6,$e7, $e8,$e9,1+$e10,$e11, 0.2+$e12,-0.3+$e13,0.1+$e14,1+$e15}
    scale: >-
      {0.8+$e0,$e1,$e2,$e3, $e4,-1.2+$e5,$e6,$e7, $e8,$e9,0.6+$e10,$e11, $e12,$e13,$e14,1+$e15}
    flat_rotation: >-
      {0.6+$e0,0.8+$e1,$e2,$e3, -0.8+$e4,0.6+$e5,$e6,$e7, $e8,$e9,1+$e10,$e11, $e12,$e13,$e14,1+$e15}
    rotation: >-
      {0.36+$e0,0.48+$e1,-0.8+$e2,$e3, -0.8+$e4,0.6+$e5,$e6,$e7,
      0.48+$e8,0.64+$e9,0.6+$e10,$e11, $e12,$e13,$e14,1+$e15}
    affine: >-
      {1.2+$e0,0.4+$e1,-0.7+$e2,$e3, -0.3+$e4,1.6+$e5,0.5+$e6,$e7,
      0.8+$e8,-0.9+$e9,1.1+$e10,$e11, 2.5+$e12,-1.5+$e13,3.5+$e14,1+$e15}
    perspective: >-
      {0.5+$e0,$e1,$e2,$e3, $e4,0.7+$e5,$e6,$e7, 0.2+$e8,-0.1+$e9,-1.5+$e10,-1+$e11, $e12,$e13,-0.75+$e14,$e15}

  e0: $by*($i==0)
  e1: $by*($i==1)
  e2: $by*($i==2)
  e3: $by*($i==3)
  e4: $by*($i==4)
  e5: $by*($i==5)
  e6: $by*($i==6)
  e7: $by*($i==7)
  e8: $by*($i==8)
  e9: $by*($i==9)
  e10: $by*($i==10)
  e11: $by*($i==11)
  e12: $by*($i==12)
  e13: $by*($i==13)
  e14: $by*($i==14)
  e15: $by*($i==15)
