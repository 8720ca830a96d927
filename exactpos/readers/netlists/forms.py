"""What SPICE's cards may say. The tables drive the reading, and errors quote from them."""

USAGES = {
    "R": "Rname n1 n2 resistance",
    "L": "Lname n1 n2 inductance",
    "C": "Cname n1 n2 capacitance",
    "V": "Vname n+ n- [waveform]",
    "I": "Iname n+ n- [waveform]",
    "E": "Ename n+ n- control+ control- gain",
    "G": "Gname n+ n- control+ control- transconductance",
    "F": "Fname n+ n- Vcontrol gain",
    "H": "Hname n+ n- Vcontrol transresistance",
    "B": "Bname n+ n- V=formula, or I=formula",
    "K": "Kname L1 L2 coefficient",
}

UNSUPPORTED = {
    "A": "a behavioural block",
    "D": "a diode",
    **dict.fromkeys("JMQZ", "a transistor"),
    **dict.fromkeys("OPTY", "a transmission line"),
    **dict.fromkeys("SW", "a switch"),
    "U": "a distributed or integrated part",
}


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# These choose an analysis, its start or its output, and leave the circuit as it is.
INERT_DIRECTIVES = _words(
    """
    .ac .dc .disto .four .fourier .fft .noise .op .pz .sens .tf .tran .net .sp .pss .hb .meas
    .measure .plot .print .probe .save .wave .width .title .watch .graph .lprint .iplot
    .backanno .ic .nodeset .savebias .loadbias .savestate .loadstate .csparam .source .detector
    .lgref
    """
)
# The options that bear on the circuit.
OPTIONS = ("rshunt", "cshunt", "gshunt", "rseries", "temp", "tnom", "scale", "thev_induc")
# These steer the solver or its output, or are about parts that are refused where they stand.
INERT_OPTIONS = _words(
    """
    abstol reltol vntol chgtol trtol pivtol pivrel sstol fluxtol absdv reldv gmin gfarad gfloat
    itl1 itl2 itl3 itl4 itl5 itl6 gminsteps srcsteps srcstepmethod noopiter ptrantau maxclocks
    method maxord xmu maxstep minbreak mindeltagmin lvltim trytocompact convlimit convstep
    convabsstep ramptime maxevtiter maxopalter noopalter autopartial autostop interp keepopinfo
    klu sparse solver topologycheck fastaccess startclocks stepgmin uic noopac acct noacct list
    nomod nomodcheck nopage node opts noinit noecho norefvalue nobias brief numdgt measdgt
    meascplxfmt width limpts limtim cptime post probe ingold filetype savecurrents plotwinsize
    plotreltol plotvntol plotabstol nomarch baudrate flagloads warn maxwarns seed seedinfo
    badmos3 defad defas defl defw defm ksparse xtrtol numthreads num_threads runlvl accurate fast
    absv absi relv reli relq absvar relvar delmax dvdt imax imin rmax rmin gmindc gramp converge
    dcon measout measform lis_new captab nowarn nomodinfo noelck notop nooutmsg noreuse expand
    library advconv preorder speed_level threads distribution digmntymx diginitstate digiolvl
    stepsources savecurrents_bsim3 savecurrents_bsim4 savecurrents_mos1 epsmin nopadding lteabstol
    ltereltol ltetrtol newtrunc
    """
)
# These set an initial state, or rate or describe the part, or are about its noise or its spread.
INERT_ATTRIBUTES = _words(
    """
    ic tol pwr v irms ipk mfg pn type noisy noiseless bv_max tripdv tripdt kf af ef lf wf dev
    lot
    """
)
