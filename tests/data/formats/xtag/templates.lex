; Features of word forms! Then those of entries.
@3rd <pers> = 3!
@3sg <agr> = @3rd, <agr num> = sing!
@3pl <agr> = @3rd, <agr num> = plur!
@ACC <case> = acc!
@PRES <mode> = ind!
@PROG <mode> = ger/nom!
#N_plur NP_0.t:<agr num> = plur, Absent.b:<mode> = none!
