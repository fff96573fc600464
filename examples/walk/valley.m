function mpc = valley
% A made-up grid: hydro and coal up the valley, gas in the town.
mpc.version = '2';
mpc.baseMVA = 100;

% bus type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin
mpc.bus = [
  1 3   0 0 0 0 1 1 0 110 1 1.1 0.9;
  2 2  40 0 0 0 1 1 0 110 1 1.1 0.9;
  3 1  70 0 0 0 2 1 0 110 1 1.1 0.9;
  4 2 120 0 0 0 2 1 0 110 1 1.1 0.9;
];

% bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin
mpc.gen = [
  1 0 0 0 0 1 100 1  80 0;
  2 0 0 0 0 1 100 1 140 0;
  4 0 0 0 0 1 100 1 150 0;
];
mpc.gen_name = {'Weir'; 'Colliery'; 'Harbour'};

% from to r x b rateA rateB rateC tap shift status
mpc.branch = [
  1 2 0 0.08 0  90 0 0 0 0 1;
  1 3 0 0.12 0 110 0 0 0 0 1;
  2 4 0 0.15 0  60 0 0 0 0 1;
  3 4 0 0.10 0  70 0 0 0 0 1;
];

% model startup shutdown n linear constant
mpc.gencost = [
  2 0 0 2  4 0;
  2 0 0 2 38 0;
  2 0 0 2 71 0;
];
