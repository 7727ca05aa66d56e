sleep 0.2
echo Optimization: 3 1
echo OPTIMUM FOUND
