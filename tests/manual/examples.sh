#!/usr/bin/env bash
# Makes the files that the manual's examples speak of, in the present folder.
set -euo pipefail

maquette demo pump -o pump.maq
maquette export pump.maq -o pump.step
maquette demo gearbox -o gearbox.maq
maquette demo gearbox-layout -o box.maq
maquette demo wiper -o wiper.maq
maquette motion wiper.maq --drive /wiper/crank --ground /wiper/frame --to 90 --save-pose Raised
maquette demo triangle -o triangle.maq
maquette demo housing -o housing.maq
maquette demo sprue-bush -o mould.maq

maquette new jig -o jig.maq
cat >jig.txt <<'END'
params --add height=40 --add gap=0.5 --add opening=15deg
add /jig plate --material Steel
feature /jig/plate add boss name=block at=40,30 length=80 width=60 depth=10 then
  add hole name=bore at=30,30,10 diameter=8
add /jig clamp --box 20,20,15
move /jig/clamp --by 0,0,35
add /jig base --box 80,60,5 --material Aluminium
move /jig/base --by 0,0,-5
add /jig lid --box 80,60,2 --material Aluminium
move /jig/lid --by 0,0,60
add /jig "bolt M6" --cylinder 6,30
add /jig "bolt M8" --cylinder 8,30
process start /jig
END
maquette run jig.maq jig.txt
maquette export jig.maq -o plate.step --parts /jig/plate

maquette new motor -o motor.maq
maquette add motor.maq /motor stator --cylinder 80,100,20
maquette export motor.maq -o motor.step
maquette add motor.maq /motor rotor --cylinder 20,140
maquette export motor.maq -o motor-B.step

maquette new flange -o flange.maq
maquette add flange.maq /flange bolt --cylinder 8,30
maquette move flange.maq /flange/bolt --by 40,0,0

# The steps for `undo` and `redo` to find.
maquette edit pump.maq /pump/guard --number G-100
maquette edit pump.maq /pump/guard --set Finish=bare
maquette undo pump.maq

mkdir cad
maquette export jig.maq -o cad/housing.step --parts /jig/plate
maquette export motor.maq -o cad/motor.stl
printf 'Number,Material\nG-100,Aluminium\n' >materials.csv
printf 'move /pump/guard --by 0,1.5,0\n' >fixes.txt

# Two revisions, of which the second has a clash less.
cp pump.step pump-a.step
maquette demo pump -o revised.maq
maquette move revised.maq /pump/guard --by 0,1.5,0
maquette export revised.maq -o pump-b.step

cp jig.maq shared.maq
maquette share shared.maq "$SERVER?project=jig"
