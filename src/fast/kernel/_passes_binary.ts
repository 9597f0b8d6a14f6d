// Generated from kernel/batches.ts by `deno task kernel`. Do not edit.

/** The WebAssembly module, as `compileModule` reads it. */
export const PASSES_BINARY: string = "\
(aUb3b-)((()8*aT)b?)b?aT.b?b?b?b?b?b?)b?*7)+aYb.b6.b-aYb-b/b2b9*(a.+-,((()/a0-0aWb/b0b9aHaYb8b4(\
+4b(b/b,aXb3a7b/b.b4b2b/b,(*4b)b3aDb,aUb)b.a5b3aWb)b)().b)b3aIb4aZa,((.b-aYb-b/b2b9*(2cK/,bX+**b\
?2b;dU4********b@b@b@b@I)=a=a5(dU/(cLBJ,dUaDI/dU4d?c/bCbCbKcWcWcWcWcWcWcWcWd3cWcWH,dUaDI0dU4))))\
))))d>c:cFcF))))H,dUaDI1a57dU/(cLBI.a5d8(dU/(cLBI2a5dH(dU/(cLBI3a5b@)dU/(cLBI4+a4H(H)a>,a4H+dUaX\
a9,a4+a4H)a5a4b+J*H(a<,a4H)dU(,b@c,4H)dU(,bPc,4dUaDH)dU(,c,c,4H)dU(,c<c,4dUaDdUaDdUaXa9,a4H*I)4*\
3333H-H/H+H)dU(,b@c,4J,dU4()*+,-./01234567H(H)b+J*dU7dUMdUaBH,H*a58a<CJ,dU5789:;<=>?@ABCDEFJ-a5,\
dUbM)H.dUaBdU6H0H-H.dUaBdU6dUaBH1H,a5,dUbM)H.dUaBdU6dUaBH+H,dU56789:;<=>?@ABCDEH2dUb3H+H,dU55678\
9:;<=>?@ABCDH3dUb3dUaDH4dUaBdUaEdUaDI-H,I+H)a58b*I)4)33H-dUaGa93bC)**b?)b;a5)dU/(cLBI++a4H)a5a4b\
+J*H(a@,a4H+H)dU(,b@c,4H)dU(,bPc,4dUb6H)dU(,c,c,4H)dU(,c<c,4dUb6dUb6dUb6I+H*I)4)33+a4H(H)a>,a4H+\
H)dU/(b@c,4dUb6I+H)a5)b*I)4)33H+a5)dU/(cLBdUKdUaWa5(a;3b**,b;)b?a5dG)dU/(cLBI*a5cG)dU/(cLBI+a5(d\
U/(cLBJ,I)+a4H(H-a>,a4H)H-dU(,b@c,4J)H*dUKH-dU(,bAc,4H+dUKdUaBH)H,dUKdUaDdUaDI)H-a58b*I-4)33H)dU\
aGa5(a;3c>**/b?*b;+a4H*H1a>,a4H(a54b,J.P*b@d:AH+b+I/H.P*bDd:AH+b+H/b+I3H.P*bHd:Aa5*b1,a4H/H3b*I.\
H-dU7I5+a4H.H/a>,a4H0H/dU(,b@c,4J6dU3,b@d:8H6H5dUKdUaXa5)a58H.H/b+J2H2a58a>CJ2b4b2b(J3H2a<I2H0H2\
H3b*b*I0H/H3H2a5)b4b*b*I/4)33-H0H/dU(,b@c,4dU3,b@d:8H0H/dU(,bPc,4dU3,bPd:8a5HI.+a4H.H3a<,a4H.H0b\
*J2H.H/b*J4dU(,b@c,4dU3,b@d:8H2H4dU(,bPc,4dU3,bPd:8H.a5Hb*I.4)33H0H3b*I03H1a5*b4H,H0b*a**bPd@bW)\
H1a5)b*I1H(H)b*I(4)33H03";
