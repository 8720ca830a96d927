# Writes the files in this folder: Rscript write.R
A <- matrix(c(0,0.3,2,0.5), nrow=2); L <- A; dimnames(L) <- list(c("young","adult"),c("young","adult"))
saveRDS(A,"plain.rds"); P <- L[,2:1]; saveRDS(P,"labelled.rds",compress="xz"); save(L,file="one.rda",compress="bzip2")
d <- data.frame(stage=factor(c("young","adult")),adult=c(2,.5),young=c(0,.3)); saveRDS(d,"frame.rds")
saveRDS(as.data.frame(L),"named.rds"); saveRDS(as.data.frame(A)[2:1,],"reordered.rds")
plots <- list(wet=L, dry=L*2, area=3); save(plots,file="list.rda")
E <- diag(c(2,2)); Ts <- 1; A <- A*2; save(A,E,Ts,file="model.rda"); A <- A/2
saveRDS(Matrix::Matrix(L,sparse=TRUE),"sparse.rds"); saveRDS(matrix(c(1L,NA,2L,3L),2),"missing.rds"); saveRDS(matrix(1:4,2),"ints.rds")
